set(system_sources platform/posix/files.cpp platform/posix/process.cpp threads/parallel.cpp)
