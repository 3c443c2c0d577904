file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(kktlab ${sources})
compile_by_folder(kktlab)
target_link_libraries(kktlab PRIVATE kktlab_ui)
target_compile_definitions(kktlab PRIVATE KKTLAB_VERSION="${PROJECT_VERSION}")
target_precompile_headers(kktlab REUSE_FROM kktlab_ui)

add_subdirectory(packaging)
