# The extension antiquad._engine. It is a project of its own, which setup.py builds, so that nothing else needs Python.
cmake_minimum_required(VERSION 3.22)
project(antiquad_python LANGUAGES CXX)
set(root ${PROJECT_SOURCE_DIR}/../..)
set(CMAKE_BUILD_TYPE Release)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

include(${root}/scripts/cmake/dependencies.cmake)
antiquad_find_core(lacking)
antiquad_find_arb(lacking)
if(lacking)
    message(FATAL_ERROR "antiquad needs ${lacking}. scripts/run installs them.")
endif()
add_subdirectory(${root} antiquad EXCLUDE_FROM_ALL)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python3_EXECUTABLE} -c "import pybind11; print(pybind11.get_include(), end='')"
    OUTPUT_VARIABLE pybind11_hint ERROR_QUIET)
find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h HINTS ${pybind11_hint} REQUIRED)

Python3_add_library(engine MODULE engine.cpp sampling.cpp)
set_target_properties(engine PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_include_directories(engine PRIVATE ${root}/src)
target_include_directories(engine SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})
target_compile_options(engine PRIVATE -O1)  # Its time goes to the library and to Python.
if(ANTIQUAD_FORMULA_LIBRARY)
    target_link_libraries(engine PRIVATE ${ANTIQUAD_FORMULA_LIBRARY} antiquad::antiquad antiquad::arb)
else()
    target_link_libraries(engine PRIVATE antiquad::formula antiquad::arb)
endif()
target_link_options(engine PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)  # Calls within it are direct.

cmake_path(GET ANTIQUAD_MODULE_FILE PARENT_PATH module_folder)
add_custom_target(placed ALL
    COMMAND ${CMAKE_COMMAND} -E make_directory ${module_folder}
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:engine> ${ANTIQUAD_MODULE_FILE})
