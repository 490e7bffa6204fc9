Optimal - objective value 0.60000000
      0 RTmax                      0.6                       0
      1 x.a.p_0                      1                     0.6
      2 x.a.p_1                      0                     0.6
      3 x.b.p_0                      0                       0
      4 x.b.p_1                      1                       0
      5 a.b.0.g                      1                       0
      6 mode.b.0.p.0                 1                       0
      7 mode.b.0.p.1                 0                       0
      8 preempts.b.a.p               0                    0.02
      9 surplus.b.a                  0                    0.02
     10 preempts.a.b.p               0                       0
     11 R.a                         60                       0
     12 R.b                         11                       0
