# Installs into a scratch prefix, runs the installed program, and builds the manual's library example there.
set(scratch "${BUILD}/install-test")
file(REMOVE_RECURSE "${scratch}")

function(expect pattern)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${scratch}" OUTPUT_VARIABLE output ERROR_VARIABLE output
                    RESULT_VARIABLE result)
    if(NOT result EQUAL 0 OR NOT output MATCHES "${pattern}")
        message(FATAL_ERROR "${ARGN} gave ${result}, and should print ${pattern}:\n${output}")
    endif()
endfunction()

file(READ "${SOURCE}/docs/library.md" page)
string(REGEX MATCH "```cpp\n([^`]*)```" _ "${page}")
file(WRITE "${scratch}/example/main.cpp" "${CMAKE_MATCH_1}")
string(REGEX MATCH "```cmake\n([^`]*)```" _ "${page}")
file(WRITE "${scratch}/example/CMakeLists.txt" "${CMAKE_MATCH_1}")

expect("kktlab.desktop" "${CMAKE_COMMAND}" --install "${BUILD}" --prefix "${scratch}/prefix")
expect("Converged to \\(1, 1\\)" "${scratch}/prefix/bin/kktlab" solve barrier-lens)
expect("Generating done" "${CMAKE_COMMAND}" -S example -B example/build -G "${GENERATOR}"
       "-DCMAKE_CXX_COMPILER=${COMPILER}" "-DCMAKE_PREFIX_PATH=${scratch}/prefix")
expect("steps" "${CMAKE_COMMAND}" --build example/build)
expect("1: .*-0.707107 +0.707107" "${scratch}/example/build/steps")
