# The library: everything that needs no window. A folder includes only those before it.
add_library(spanline_library STATIC $<TARGET_OBJECTS:spanline_third_party>)
add_library(spanline::spanline ALIAS spanline_library)
foreach(folder threads geometry scene formats raster trace lab engine)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(spanline_library PRIVATE ${sources})
endforeach()
set_target_properties(spanline_library PROPERTIES OUTPUT_NAME spanline EXPORT_NAME spanline)
target_compile_features(spanline_library PUBLIC cxx_std_20)
target_include_directories(spanline_library PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
spanline_find_package(TBB libtbb-dev)
spanline_find_package(hwy libhwy-dev)
target_link_libraries(spanline_library PRIVATE
  $<BUILD_INTERFACE:spanline_internal> hwy::hwy TBB::tbb ${spanline_decoders})

# Highway builds the kernels for each target that is not named here. Our structs hold vectors,
# which rules out those of no fixed size; and "scalar" is to mean one lane, not an emulated vector.
target_compile_definitions(spanline_library PRIVATE HWY_COMPILE_ALL_ATTAINABLE HWY_BROKEN_EMU128=1
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Without the alignment, a short loop's time changes by a quarter with where the linker puts it.
set_source_files_properties(raster/loops/shading_kernels.cpp PROPERTIES
  COMPILE_OPTIONS "-fno-tree-vectorize;-falign-functions=64;-falign-loops=64")
# Only the loaders that touch every byte gain from more optimising, which slows the build.
file(GLOB_RECURSE loaders formats/*.cpp)
list(FILTER loaders EXCLUDE REGEX "/(image|stb_decoder|png|obj|text|appearance).cpp$")
set_source_files_properties(${loaders} PROPERTIES COMPILE_OPTIONS -O1)
# On damaged files stb_image's sums overflow, which -fwrapv makes harmless. It also shifts a zero too
# far in a JPEG, and converts too large a float to a byte in a PSD, which at worst spoils a pixel.
set_source_files_properties(formats/stb_decoder.cpp PROPERTIES COMPILE_OPTIONS
  "-fwrapv;-fno-sanitize=shift-exponent,float-cast-overflow")

# Options, stored views and camera paths: the program's, and not part of the library's promise.
file(GLOB sources CONFIGURE_DEPENDS options/*.cpp)
add_library(spanline_options STATIC EXCLUDE_FROM_ALL ${sources})
target_link_libraries(spanline_options PUBLIC spanline_library spanline_internal)
target_compile_options(spanline_options PRIVATE -O1)

if(SPANLINE_PROGRAM)
  add_subdirectory(viewer)
  add_subdirectory(cli)
endif()
