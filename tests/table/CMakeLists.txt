taktmap_tests(table taktmap_formats)
