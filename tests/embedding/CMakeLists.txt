# The example, with Spanline fetched from git, in a program that has its own copies of the
# single-header libraries. scripts/check-packages builds it.
cmake_minimum_required(VERSION 3.21)
project(fetched LANGUAGES CXX)
include(FetchContent)
FetchContent_Declare(spanline GIT_REPOSITORY ${SPANLINE_URL} GIT_TAG ${SPANLINE_COMMIT})
FetchContent_MakeAvailable(spanline)

file(WRITE ${PROJECT_BINARY_DIR}/own_copies.cpp [[
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>
#define TINYOBJLOADER_IMPLEMENTATION
#include <tiny_obj_loader.h>
]])
add_executable(embed ../../examples/embed/main.cpp ${PROJECT_BINARY_DIR}/own_copies.cpp)
target_link_libraries(embed PRIVATE spanline::spanline)
