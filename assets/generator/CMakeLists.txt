add_executable(make_demo EXCLUDE_FROM_ALL cloister.cpp gltf_writer.cpp life.cpp model.cpp textures.cpp)
target_link_libraries(make_demo PRIVATE spanline_library spanline_internal)
target_compile_options(make_demo PRIVATE -O0)
