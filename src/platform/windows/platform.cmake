set(system_sources platform/windows/system.cpp threads/parallel.cpp)

add_compile_definitions($<$<COMPILE_LANGUAGE:CXX>:NOMINMAX>)
if(MINGW)
  # MinGW's GCC keeps AVX values on a stack that it has not aligned for them (its bug 54412). The
  # assembler turns each move that needs alignment into one that does not.
  add_compile_options(-Wa,-muse-unaligned-vector-move -Wa,-mbig-obj)
  # Nothing but Windows' own DLLs is needed. The stack is as large as on Linux.
  add_link_options(-static -s -Wl,--stack,8388608)
endif()
