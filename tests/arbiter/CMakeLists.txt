taktmap_tests(arbiter taktmap_arbiter taktmap_simulation)
add_dependencies(arbiter_tests arbiter_example)
target_compile_definitions(arbiter_tests PRIVATE ARBITER_EXAMPLE="$<TARGET_FILE:arbiter_example>")
