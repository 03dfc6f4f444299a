/* hello [NAME]: says hello. Even this smallest program faults, for its text, its stack and its
 * data. */
#include "user/runtime/runtime.h"

int main(int argc, char **argv)
{
    print("Hello, %s!\n", argc > 1 ? argv[1] : "world");
    return 0;
}
