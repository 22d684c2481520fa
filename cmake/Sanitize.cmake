# The build for `./dev test --sanitize` and `./dev fuzz`: everything under ASan and UBSan.

# The runtime has no type information for the `vptr` check to read.
set(LAZULI_SANITIZERS -fsanitize=address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all)
# Generated code has none of the marks that the `function` check reads in front of a callee.
if(LAZULI_NATIVE)
    list(APPEND LAZULI_SANITIZERS -fno-sanitize=function)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS")
add_compile_options(${LAZULI_SANITIZERS})

function(lazuli_finish_sanitizing)
    target_link_options(support INTERFACE ${LAZULI_SANITIZERS})
    # What -fsanitize=fuzzer-no-link means, in a form that the precompiled headers need not share.
    if(LAZULI_NATIVE)
        foreach(layer support syntax types core frontend optimize jobs server)
            target_compile_options(${layer} PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table,trace-cmp)
        endforeach()
    endif()
    # Code that shares the convention of generated code makes tail calls, and has no register to spare for redzones.
    foreach(layer runtime mcode)
        target_compile_options(${layer} PRIVATE -mllvm=-asan-stack=0)
    endforeach()
    file(GLOB engine src/reduce/engine/*.cpp src/reduce/binary_io.cpp)
    set_property(SOURCE ${engine} APPEND PROPERTY COMPILE_OPTIONS -mllvm=-asan-stack=0)
    target_compile_options(machines PRIVATE -mllvm=-asan-stack=0)
endfunction()
cmake_language(DEFER CALL lazuli_finish_sanitizing)
