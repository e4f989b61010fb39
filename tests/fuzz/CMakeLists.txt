# Replays inputs/<target>/ through each fuzz target. The script `run` does the fuzzing.
function(antiquad_add_replay target)
    add_executable(fuzz_${target} EXCLUDE_FROM_ALL entry.cpp ${target}.cpp ${ARGN})
    target_include_directories(fuzz_${target} PRIVATE .. ${PROJECT_SOURCE_DIR}/src)
    target_compile_options(fuzz_${target} PRIVATE -O0)
    target_link_libraries(fuzz_${target} PRIVATE antiquad::formula antiquad::arb)
    add_dependencies(tests fuzz_${target})
    file(GLOB inputs CONFIGURE_DEPENDS inputs/${target}/*)
    add_test(NAME fuzz_${target} COMMAND fuzz_${target} ${inputs})
endfunction()

file(GLOB table_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/cli/table/*.cpp)
antiquad_add_replay(parser)
antiquad_add_replay(table ${table_sources} ${PROJECT_SOURCE_DIR}/src/cli/csv.cpp)
