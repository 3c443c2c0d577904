# Eigen's package accepts only its own major version, so asking for 3.4 would turn down Eigen 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "kktlab needs Eigen 3.4 or later, and found ${Eigen3_VERSION}.")
endif()
if(NOT CMAKE_CROSSCOMPILING)
    find_package(LAPACK)
endif()
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(kktlab_core STATIC ${sources})
compile_by_folder(kktlab_core)
add_library(kktlab::core ALIAS kktlab_core)
target_compile_features(kktlab_core PUBLIC cxx_std_20)
target_include_directories(kktlab_core PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>"
                           "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/kktlab>")
target_link_libraries(kktlab_core PUBLIC Eigen3::Eigen Threads::Threads)
if(LAPACK_FOUND)
    target_link_libraries(kktlab_core PRIVATE LAPACK::LAPACK)
    target_compile_definitions(kktlab_core PRIVATE KKTLAB_LAPACK)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Otherwise each small vector of zeros comes from calloc, which bypasses glibc's cache of small blocks.
    target_compile_options(kktlab_core PRIVATE -fno-builtin-malloc)
endif()
target_precompile_headers(kktlab_core PRIVATE <Eigen/Core> <algorithm> <chrono> <functional> <map> <memory>
                          <optional> <random> <span> <string> <unordered_map> <variant> <vector>)

include(CMakePackageConfigHelpers)
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/kktlab")
set_target_properties(kktlab_core PROPERTIES EXPORT_NAME core)
write_basic_package_version_file(kktlabConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS kktlab_core EXPORT kktlabTargets COMPONENT dev)
install(EXPORT kktlabTargets NAMESPACE kktlab:: DESTINATION "${package}" COMPONENT dev)
configure_file(kktlabConfig.cmake.in kktlabConfig.cmake @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/kktlabConfig.cmake" "${CMAKE_CURRENT_BINARY_DIR}/kktlabConfigVersion.cmake"
        DESTINATION "${package}" COMPONENT dev)
install(DIRECTORY ./ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/kktlab/core" COMPONENT dev FILES_MATCHING PATTERN "*.h")
