taktmap_tests(cli taktmap_formats)
add_dependencies(cli_tests taktmap)
