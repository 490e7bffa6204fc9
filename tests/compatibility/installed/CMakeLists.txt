cmake_minimum_required(VERSION 3.25)
project(compatibility LANGUAGES CXX)

find_package(taktmap 0.1 REQUIRED COMPONENTS arbiter)
find_package(taktmap 0.1 REQUIRED)

add_executable(program ../program.cpp)
target_link_libraries(program PRIVATE taktmap::taktmap taktmap::arbiter)
