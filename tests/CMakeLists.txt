find_package(GTest QUIET)
if(NOT TARGET GTest::gmock)
  message(STATUS "The tests are left out: they need libgtest-dev and libgmock-dev")
  return()
endif()

include(GoogleTest)

function(spanline_add_tests name)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE spanline_options GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE SPANLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The time goes in the library; optimising the tests only slows the build.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

spanline_add_tests(library_tests threads geometry scene formats raster)
# Whichever way of fetching wins on this processor, both are tested.
foreach(way loads gather)
  add_test(NAME Fetch.${way} COMMAND library_tests --gtest_filter=Picture.*SameBytes)
  set_tests_properties(Fetch.${way} PROPERTIES ENVIRONMENT SPANLINE_FETCH=${way})
endforeach()

if(SPANLINE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_executable(fuzz fuzz/targets.cpp)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
else()
  # Compiled all the same, so that it is checked with the rest.
  add_library(fuzz OBJECT fuzz/targets.cpp)
endif()
target_include_directories(fuzz PRIVATE .)
target_link_libraries(fuzz PRIVATE spanline_options GTest::gtest)
target_compile_definitions(fuzz PRIVATE SPANLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

if(SPANLINE_PROGRAM AND UNIX)
  spanline_find_package(SDL2 libsdl2-dev)
  spanline_add_tests(program_tests program)
  spanline_find_package(TBB libtbb-dev)
  target_link_libraries(program_tests PRIVATE spanline_viewer TBB::tbb)
  target_compile_definitions(program_tests PRIVATE SPANLINE_PROGRAM="$<TARGET_FILE:spanline>")
  add_dependencies(program_tests spanline)
  add_test(NAME Window COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/program/window.sh $<TARGET_FILE:spanline>)
  set_tests_properties(Window PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 180 RUN_SERIAL ON)
endif()

if(TARGET spanline_versus)
  foreach(level start e1m2 e2m3 e3m3 e4m1 lqdm3)
    set(command spanline_versus ${PROJECT_SOURCE_DIR}/../shared/scenes/quake/maps/${level}.bsp
      --size 640x360 --frames 5)
    add_test(NAME OpenGL.Unlit.${level} COMMAND ${command} --light off --no-mips --least-equal 97)
    add_test(NAME OpenGL.Lit.${level} COMMAND ${command} --most-difference 3)
    set_tests_properties(OpenGL.Unlit.${level} OpenGL.Lit.${level} PROPERTIES
      SKIP_REGULAR_EXPRESSION "bsp: cannot read: No such file")
  endforeach()
endif()
