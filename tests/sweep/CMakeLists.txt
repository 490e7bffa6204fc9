taktmap_tests(sweep taktmap_sweep)
