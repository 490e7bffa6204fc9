Problem:    
Rows:       20
Columns:    13 (7 integer, 7 binary)
Non-zeros:  54
Status:     INTEGER OPTIMAL
Objective:  objective = 0.6 (MINimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 c1.a                        1             1             = 
     2 c1.b                        1             1             = 
     3 c7.b.0                      1                           1 
     4 type.b.0.p                  0             0             = 
     5 place.b.0.1                 1             1             = 
     6 felt.b.a                    0           -49               
     7 first.a.b.p                -1                           0 
     8 second.a.b.p               -1                           0 
     9 share.a.b.p_0
                                  -1            -1               
    10 share.a.b.p_1
                                  -1            -1               
    11 load.p_0                  600                        1000 
    12 load.p_1                   10                        1000 
    13 symmetry.a.p_1
                                   0                           0 
    14 symmetry.b.p_1
                                   0                           0 
    15 demand.a.0                  0             0               
    16 fit.a                      60                         100 
    17 demand.b.0                  0             0               
    18 fit.b                      11                         100 
    19 ratio.a                     0             0               
    20 ratio.b                    49             0               

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 RTmax                     0.6             0               
     2 x.a.p_0      *              1             0             1 
     3 x.a.p_1      *              0             0             1 
     4 x.b.p_0      *              0             0             1 
     5 x.b.p_1      *              1             0             1 
     6 a.b.0.g      *              1             0             1 
     7 mode.b.0.p.0                1             0               
     8 mode.b.0.p.1                0             0               
     9 preempts.b.a.p
                    *              0             0             1 
    10 surplus.b.a                 0             0               
    11 preempts.a.b.p
                    *              0             0             1 
    12 R.a                        60             0               
    13 R.b                        11             0               

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
