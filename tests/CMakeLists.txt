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
  target_link_libraries(${name} PRIVATE spanline_library spanline_internal GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE SPANLINE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The time goes in the library; optimising the tests only slows the build.
  target_compile_options(${name} PRIVATE -O0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

spanline_add_tests(library_tests geometry scene formats raster trace lab engine)
