PRAGMA application_id = 1346585680;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE cells (
    n INTEGER NOT NULL,
    m INTEGER NOT NULL,
    design_index INTEGER,
    sequence TEXT,
    derivation TEXT,
    bound TEXT,
    seconds REAL NOT NULL,
    count INTEGER NOT NULL,
    turns INTEGER NOT NULL,
    spent REAL NOT NULL,
    promise REAL NOT NULL,
    PRIMARY KEY (n, m, count)
);
INSERT INTO "cells" VALUES(13,3,4,'[[1,0,0,1,2,0,2,0,1,1,1,2,1],[0,2,2,2,1,2,2,0,0,2,1,0,1]]','{"result":"(13, 3, 4)-set of 2","rule":"decimations of an m-sequence of degree 3 over GF(3)","ingredients":[]}',NULL,0.2,2,1,4.25815539999803149839e-02,0.0);
INSERT INTO "cells" VALUES(13,3,4,'[1,0,0,1,2,0,2,0,1,1,1,2,1]','{"result":"(13, 3, 4)-PCDP","rule":"dropping sequences","ingredients":[{"result":"(13, 3, 4)-set of 2","rule":"decimations of an m-sequence of degree 3 over GF(3)","ingredients":[]}]}',NULL,0.0,1,0,0.0,0.0);
INSERT INTO "cells" VALUES(14,3,5,'[[2,0,2,2,1,1,1,0,0,1,0,2,2,0],[2,1,2,2,0,0,0,1,1,0,1,2,2,1]]','{"result":"(14, 3, 5)-set of 2","rule":"local search under a symmetry of order 2, seed 0","ingredients":[],"seed":0}',NULL,0.2,2,1,7.30299359999548869382e-02,0.0);
INSERT INTO "cells" VALUES(14,3,5,'[2,0,2,2,1,1,1,0,0,1,0,2,2,0]','{"result":"(14, 3, 5)-PCDP","rule":"dropping sequences","ingredients":[{"result":"(14, 3, 5)-set of 2","rule":"local search under a symmetry of order 2, seed 0","ingredients":[],"seed":0}]}','{"value":5,"argument":"quotient","reason":"no way to count the blocks'' points modulo 2 allows index 4","moduli":[2]}',0.2,1,1,2.33225999977548781316e-04,0.0);
INSERT INTO "cells" VALUES(14,4,4,'[[3,1,2,0,2,2,0,0,0,2,2,0,2,1],[3,2,0,1,0,0,1,1,1,0,0,1,0,2]]','{"result":"(14, 4, 4)-set of 2","rule":"dropping sequences","ingredients":[{"result":"(14, 4, 4)-set of 3","rule":"logarithms round a circle over GF(13)","ingredients":[]}]}',NULL,0.2,2,1,1.52970300001697978586e-03,0.0);
INSERT INTO "cells" VALUES(14,4,3,'[1,0,3,3,2,3,2,0,1,1,1,2,0,3]','{"result":"(14, 4, 3)-PCDP","rule":"atlas, from tabu search, seed 0","ingredients":[],"first_found_by":"tabu search, seed 0"}',NULL,0.2,1,1,3.55353200001218283432e-03,0.0);
INSERT INTO "cells" VALUES(13,4,4,'[[1,0,0,3,2,0,2,0,1,3,1,2,3],[0,2,2,2,1,2,2,0,0,2,3,0,1]]','{"result":"(13, 4, 4)-set of 2","rule":"splitting blocks","ingredients":[{"result":"(13, 3, 4)-set of 2","rule":"decimations of an m-sequence of degree 3 over GF(3)","ingredients":[]}],"splits_blocks":true}',NULL,0.2,2,1,2.00607063999939327914e-01,0.0);
INSERT INTO "cells" VALUES(13,4,3,'[1,0,0,3,2,0,2,0,1,3,1,2,3]','{"result":"(13, 4, 3)-PCDP","rule":"dropping sequences and splitting blocks","ingredients":[{"result":"(13, 3, 4)-set of 2","rule":"decimations of an m-sequence of degree 3 over GF(3)","ingredients":[]}],"splits_blocks":true}',NULL,0.0,1,0,0.0,0.0);
COMMIT;
