taktmap_tests(html taktmap_html taktmap_generate)
add_dependencies(html_tests taktmap)
