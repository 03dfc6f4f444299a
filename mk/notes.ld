/* Added to the linker's usual script. Many assemblers put a note in each object. It would make the
 * firmware 134 MB long, and move a program's code, which could change its counts. */
SECTIONS { /DISCARD/ : { *(.note .note.*) } } INSERT AFTER .text;
