"""For gdb, stopped as a fault begins: steps through it, and names each source file that it runs."""

import gdb

handler = gdb.selected_frame()
while handler.type() == gdb.INLINE_FRAME:
    handler = handler.older()
files, end = set(), handler.older().pc()
while (call := gdb.selected_frame()).pc() != end:
    if call.name() in ("sleep_on", "observers_tell", "disk_start"):
        gdb.execute("finish", to_string=True)
    else:
        files.add(getattr(call.find_sal().symtab, "filename", ""))
        gdb.execute("stepi", to_string=True)
for file in files:
    print("runs", file.removeprefix("./"))
