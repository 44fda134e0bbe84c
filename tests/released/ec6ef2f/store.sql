BEGIN TRANSACTION;
CREATE TABLE cells (
    n INTEGER NOT NULL,
    m INTEGER NOT NULL,
    design_index INTEGER,
    sequence TEXT,
    derivation TEXT,
    bound TEXT,
    seconds REAL NOT NULL,
    PRIMARY KEY (n, m)
);
INSERT INTO "cells" VALUES(14,2,8,'[0,0,0,0,0,1,0,1,1,1,0,1,1,1]','{"result":"(14, 2, 8)-PCDP","rule":"tabu search, seed 0","ingredients":[]}',NULL,10.0);
INSERT INTO "cells" VALUES(14,4,3,'[0,1,3,2,2,1,0,2,1,1,1,3,0,3]','{"result":"(14, 4, 3)-PCDP","rule":"tabu search, seed 0","ingredients":[]}',NULL,10.0);
INSERT INTO "cells" VALUES(14,3,5,'[2,0,1,0,0,2,1,2,1,0,2,2,1,1]','{"result":"(14, 3, 5)-PCDP","rule":"local search, seed 0","ingredients":[]}','{"value":5,"argument":"quotient","reason":"no way to count the blocks'' points modulo 2 allows index 4","moduli":[2]}',10.0);
COMMIT;
PRAGMA application_id = 1346585680;
PRAGMA user_version = 1;
