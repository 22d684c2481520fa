# lazuli_layer(NAME USES target...) makes src/NAME a library. Its include path holds a link to that one folder, so
# including a header of a layer that was not named fails to compile.
function(lazuli_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 layer "" "" USES)
    set(folder ${PROJECT_SOURCE_DIR}/src/${name})
    set(include ${PROJECT_BINARY_DIR}/include/${name})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    file(MAKE_DIRECTORY ${include})
    file(CREATE_LINK ${folder} ${include}/${name} SYMBOLIC)
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${include}>)
    target_link_libraries(${name} PUBLIC ${layer_USES})
    target_precompile_headers(${name} REUSE_FROM common_headers)
endfunction()

# lazuli_shell(NAME STARTS shell... USES library...) makes a layer that may include only the four below, and the shells
# that it starts. The headers of those include deeper ones, so the include path cannot see to that, and a script does.
function(lazuli_shell name)
    cmake_parse_arguments(PARSE_ARGV 1 shell "" "" "STARTS;USES")
    set(layers jobs build support os ${shell_STARTS})
    lazuli_layer(${name} USES ${layers} ${shell_USES})
    set(folder ${PROJECT_SOURCE_DIR}/src/${name})
    set(checked ${PROJECT_BINARY_DIR}/include/${name}.checked)
    set(script ${PROJECT_SOURCE_DIR}/cmake/CheckIncludes.cmake)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    list(JOIN layers "," allowed)
    add_custom_command(
        OUTPUT ${checked}
        COMMAND ${CMAKE_COMMAND} -D folder=${folder} -D allowed=${name},${allowed} -P ${script}
        COMMAND ${CMAKE_COMMAND} -E touch ${checked}
        DEPENDS ${files} ${script}
        COMMENT "Checking what ${name} includes"
        VERBATIM)
    target_sources(${name} PRIVATE ${checked})
endfunction()

# lazuli_embed(TARGET SYMBOL FILE) links FILE's bytes into TARGET, between `SYMBOL_begin` and `SYMBOL_end`.
function(lazuli_embed target symbol file)
    set(stub ${PROJECT_BINARY_DIR}/embedded/${symbol}.cpp)
    file(CONFIGURE OUTPUT ${stub} @ONLY CONTENT [[
asm(".pushsection .rodata\n"
    ".globl @symbol@_begin, @symbol@_end\n"
    "@symbol@_begin: .incbin \"@file@\"\n"
    "@symbol@_end:\n"
    ".popsection");
]])
    set_source_files_properties(${stub} PROPERTIES OBJECT_DEPENDS ${file} SKIP_PRECOMPILE_HEADERS ON)
    target_sources(${target} PRIVATE ${stub})
endfunction()
