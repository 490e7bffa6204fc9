taktmap_tests(model taktmap_formats)
