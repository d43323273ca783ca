# The library: everything that needs no window. A folder includes only those before it.
add_library(spanline_library STATIC $<TARGET_OBJECTS:spanline_third_party>)
add_library(spanline::spanline ALIAS spanline_library)
foreach(folder geometry scene formats raster trace lab engine)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(spanline_library PRIVATE ${sources})
endforeach()
set_target_properties(spanline_library PROPERTIES OUTPUT_NAME spanline EXPORT_NAME spanline)
target_compile_features(spanline_library PUBLIC cxx_std_20)
target_include_directories(spanline_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
spanline_find_package(OpenMP libomp-dev)
spanline_find_package(hwy libhwy-dev)
target_link_libraries(spanline_library PRIVATE
  $<BUILD_INTERFACE:spanline_internal> hwy::hwy OpenMP::OpenMP_CXX)
