option(ANTIQUAD_UNITY "Compile the files of each folder as one unit" ON)

function(antiquad_unite_folders target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${ANTIQUAD_UNITY} UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(RELATIVE_PATH folder)
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# From the bottom up. docs/architecture.md says what each room is for.
set(rooms balls algebra functions syntax bounds solver planner driver research api)
list(TRANSFORM rooms APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE formula_sources CONFIGURE_DEPENDS ${patterns})
add_library(antiquad_formula STATIC ${formula_sources})
antiquad_unite_folders(antiquad_formula ${formula_sources})
add_library(antiquad::formula ALIAS antiquad_formula)
set_target_properties(antiquad_formula PROPERTIES EXPORT_NAME formula POSITION_INDEPENDENT_CODE ON)
target_include_directories(antiquad_formula PRIVATE .)
target_link_libraries(antiquad_formula PUBLIC antiquad::antiquad PRIVATE antiquad::arb)
# Without it, position-independent code may not inline its own functions.
target_compile_options(antiquad_formula PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
# Parsing these is most of the time that a small source file takes.
set(standard_headers <algorithm> <chrono> <cmath> <complex> <functional> <memory> <optional> <string> <thread>
                     <unordered_map> <unordered_set> <variant> <vector>)
target_precompile_headers(antiquad_formula PRIVATE ${standard_headers} <balls/arb.hpp>)
if(ANTIQUAD_HAS_FLOAT128)
    target_link_libraries(antiquad_formula PRIVATE quadmath)  # Also for a project whose compiler has no float128.
endif()

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS cli/*.cpp)
if(antiquad_with_program AND program_sources)
    add_executable(antiquad_program ${program_sources})
    antiquad_unite_folders(antiquad_program ${program_sources})
    set_target_properties(antiquad_program PROPERTIES OUTPUT_NAME antiquad RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    target_include_directories(antiquad_program PRIVATE .)
    target_link_libraries(antiquad_program PRIVATE antiquad::formula CLI11::CLI11 nlohmann_json::nlohmann_json fmt::fmt)
    target_compile_definitions(antiquad_program PRIVATE ANTIQUAD_VERSION="${PROJECT_VERSION}")
    # The program holds no numerics, so optimising it further would lengthen the build and gain nothing.
    target_compile_options(antiquad_program PRIVATE $<$<CONFIG:Release>:-O1>)
    target_precompile_headers(antiquad_program PRIVATE ${standard_headers} <fmt/format.h>)
    set_source_files_properties(cli/command.cpp cli/json.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
endif()
