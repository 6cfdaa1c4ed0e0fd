cmake_minimum_required(VERSION 3.18...4.0)
project(stopset LANGUAGES CXX)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS search/kernels/*.cpp)
nanobind_add_module(_kernels NOMINSIZE ${sources})
target_compile_features(_kernels PRIVATE cxx_std_20)
target_compile_options(_kernels PRIVATE -Wall -Wextra -Wno-psabi -ffp-contract=off)
# Clang's `flatten` inlines only one level, which would leave the loops of dispatch.hpp without AVX2.
target_compile_options(_kernels PRIVATE "$<$<CXX_COMPILER_ID:Clang>:SHELL:-mllvm -inline-threshold=10000>")
target_link_libraries(_kernels PRIVATE Threads::Threads)
target_precompile_headers(_kernels PRIVATE search/kernels/common/bindings.hpp)
target_include_directories(_kernels PRIVATE search/kernels)

nanobind_add_module(_checker NOMINSIZE search/checker/module.cpp)
target_compile_features(_checker PRIVATE cxx_std_20)
target_compile_options(_checker PRIVATE -Wall -Wextra)
target_link_libraries(_checker PRIVATE Threads::Threads)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(_checker PRIVATE -mpopcnt)
endif()

install(TARGETS _kernels _checker LIBRARY DESTINATION stopset)
# `stopset bounds` quotes the stored constructions.
install(DIRECTORY solutions DESTINATION stopset)
