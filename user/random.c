/* random [SIZE [TOUCHES]]: touches its pages at random. With no locality to exploit, no policy that
 * cannot see the future does better than another. */
#include "user/runtime/scatter.h"

int main(int argc, char **argv)
{
    return scatter(argc, argv, random_below);
}
