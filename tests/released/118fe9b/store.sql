PRAGMA application_id = 1346585680;
PRAGMA user_version = 1;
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
INSERT INTO "cells" VALUES(13,3,4,'[1,0,0,1,2,0,2,0,1,1,1,2,1]','{"result":"(13, 3, 4)-PCDP","rule":"decimated m-sequence of degree 3 over GF(3)","ingredients":[]}',NULL,10.0);
INSERT INTO "cells" VALUES(13,4,3,'[1,0,0,3,2,0,2,0,1,3,1,2,3]','{"result":"(13, 4, 3)-PCDP","rule":"splitting blocks","ingredients":[{"result":"(13, 3, 4)-PCDP","rule":"decimated m-sequence of degree 3 over GF(3)","ingredients":[]}]}',NULL,0.0);
INSERT INTO "cells" VALUES(14,2,8,'[0,1,0,0,0,0,1,0,0,1,1,1,1,0]','{"result":"(14, 2, 8)-PCDP","rule":"squares modulo a prime, alternating","ingredients":[]}',NULL,10.0);
INSERT INTO "cells" VALUES(13,2,7,'[0,0,1,0,0,1,1,1,1,0,0,1,0]','{"result":"(13, 2, 7)-PCDP","rule":"squares modulo a prime","ingredients":[]}',NULL,10.0);
INSERT INTO "cells" VALUES(14,3,5,'[0,2,2,1,0,1,0,0,0,1,2,2,1,2]','{"result":"(14, 3, 5)-PCDP","rule":"local search, seed 0","ingredients":[]}','{"value":5,"argument":"three-blocks","reason":"no block of 4 points extends to a design of index 4","moduli":[]}',10.0);
INSERT INTO "cells" VALUES(14,4,3,'[1,0,3,3,2,3,0,2,1,1,1,2,0,2]','{"result":"(14, 4, 3)-PCDP","rule":"tabu search, seed 0","ingredients":[]}',NULL,10.0);
COMMIT;
