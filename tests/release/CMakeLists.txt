# What release 9a6f631 promised. These files change only to gain cases that the release passes too.
add_executable(release_program EXCLUDE_FROM_ALL program.cpp)
target_compile_options(release_program PRIVATE -O0)
target_link_libraries(release_program PRIVATE antiquad::formula)
add_dependencies(tests release_program)
add_test(NAME release_program COMMAND release_program)

find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
    add_test(NAME release_commands COMMAND Python3::Interpreter -B -m unittest test_commands
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(release_commands PROPERTIES
        ENVIRONMENT "ANTIQUAD=$<TARGET_FILE:antiquad_program>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endif()
