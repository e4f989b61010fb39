# The programs that scripts/benchmark runs (target: benchmarks).
add_custom_target(benchmarks)

function(antiquad_add_benchmark name)
    add_executable(benchmark_${name} EXCLUDE_FROM_ALL ${name}.cpp)
    target_include_directories(benchmark_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)  # For balls/arb.hpp.
    target_link_libraries(benchmark_${name} PRIVATE antiquad::antiquad ${ARGN})
    add_dependencies(benchmarks benchmark_${name})
endfunction()

antiquad_add_benchmark(boost_worker)
if(antiquad_with_formula)
    antiquad_add_benchmark(antiquad_worker antiquad::formula)
    antiquad_add_benchmark(arb_worker antiquad::arb)
    antiquad_add_benchmark(nodes antiquad::arb)
endif()
find_package(GSL QUIET)
if(GSL_FOUND)
    antiquad_add_benchmark(double_ends GSL::gsl)
endif()
