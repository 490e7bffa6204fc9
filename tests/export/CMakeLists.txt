taktmap_tests(export taktmap_export)
add_dependencies(export_tests taktmap)
