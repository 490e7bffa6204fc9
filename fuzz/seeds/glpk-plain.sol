c Problem:    
c Rows:       20
c Columns:    13
c Non-zeros:  54
c Status:     INTEGER OPTIMAL
c Objective:  objective = 0.6 (MINimum)
c
s mip 20 13 o 0.6
i 1 1
i 2 1
i 3 1
i 4 0
i 5 1
i 6 0
i 7 -1
i 8 -1
i 9 -1
i 10 -1
i 11 600
i 12 10
i 13 0
i 14 0
i 15 0
i 16 60
i 17 0
i 18 11
i 19 0
i 20 49
j 1 0.6
j 2 1
j 3 0
j 4 0
j 5 1
j 6 1
j 7 1
j 8 0
j 9 0
j 10 0
j 11 0
j 12 60
j 13 11
e o f
