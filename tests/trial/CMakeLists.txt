taktmap_tests(trial taktmap_trial)
add_dependencies(trial_tests taktmap)
