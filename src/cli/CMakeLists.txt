add_library(spanline_flags STATIC view_flags.cpp)
target_link_libraries(spanline_flags PUBLIC spanline_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "view_flags.cpp$")
add_executable(spanline ${sources})
target_link_libraries(spanline PRIVATE spanline_flags spanline_viewer)
target_compile_definitions(spanline PRIVATE SPANLINE_VERSION="${PROJECT_VERSION}")

# Parsing arguments and printing JSON take no time to run, and a long time to optimise.
target_compile_options(spanline_flags PRIVATE -O1)
target_compile_options(spanline PRIVATE -O1)

# The program looks for its scene beside itself.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/assets ${PROJECT_BINARY_DIR}/assets RESULT linked SYMBOLIC)
if(NOT linked EQUAL 0 AND NOT PROJECT_SOURCE_DIR STREQUAL PROJECT_BINARY_DIR)
  file(COPY ${PROJECT_SOURCE_DIR}/assets DESTINATION ${PROJECT_BINARY_DIR})
endif()
