/* The smallest program that needs all that the simulator does: a compiler, zlib, and a folder from
 * which programs can run. tools/launcher/host/proof.py runs it. */
#include <stdio.h>
#include <zlib.h>

int main(void)
{
    return puts(zlibVersion()) == EOF;
}
