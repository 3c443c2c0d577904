cmake_minimum_required(VERSION 3.21)
project(kktlab VERSION 0.1.0 DESCRIPTION "See constrained optimization work" LANGUAGES C CXX)

option(KKTLAB_TESTS "Build the tests" ON)
option(KKTLAB_UNITY "Compile each folder as one unit" ON)
option(KKTLAB_PROGRAM "Build the program, and not only the solver core" ON)
set(KKTLAB_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")
set(KKTLAB_QCUSTOMPLOT_DIR "" CACHE PATH "A folder with qcustomplot.cpp, where there is no packaged QCustomPlot")
set(KKTLAB_PARTS "" CACHE PATH "For a package that stands alone: a folder with qcustomplot, giflib, fonts and licences")

include(GNUInstallDirs)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

find_program(KKTLAB_CCACHE ccache)
if(KKTLAB_CCACHE AND NOT MSVC AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without this sloppiness ccache refuses everything that uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime "${KKTLAB_CCACHE}")
endif()

if(MSVC)
    add_compile_options(/utf-8 /W4 /bigobj)
else()
    # -O3 doubles the build time and gains nothing here. Fused multiply-adds would make runs differ by machine.
    string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
    add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Wconversion
                        -Wno-sign-conversion -Wold-style-cast -Woverloaded-virtual -Wnon-virtual-dtor)
    # GCC pairs the two halves of a Point or a Range through memory, and the processor stalls on each pair.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
endif()

if(EMSCRIPTEN)
    # Exceptions must be of the kind that Qt was built with.
    find_package(Qt6 REQUIRED COMPONENTS Core)
    add_compile_options($<IF:$<BOOL:${QT_FEATURE_wasm_exceptions}>,-fwasm-exceptions,-fexceptions>)
    add_link_options($<IF:$<BOOL:${QT_FEATURE_wasm_exceptions}>,-fwasm-exceptions,-fexceptions>)
elseif(MINGW)
    add_compile_options(-Wa,-mbig-obj)
    add_link_options(-static -Wl,--stack,16777216)
endif()

if(KKTLAB_SANITIZE)
    add_compile_options(-fsanitize=${KKTLAB_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
    add_link_options(-fsanitize=${KKTLAB_SANITIZE})
endif()

# Eigen's and Qt's templates take most of the time, so each folder is compiled as one unit.
function(compile_by_folder target)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        get_filename_component(folder "${source}" DIRECTORY)
        get_filename_component(group "${folder}" NAME)
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${KKTLAB_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# The core comes before Qt is even looked for, so that it cannot use it.
add_subdirectory(core)

if(KKTLAB_PROGRAM)
    find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets PrintSupport)
    add_subdirectory(ui)
    add_subdirectory(app)
endif()

if(KKTLAB_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
