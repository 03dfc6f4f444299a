"""The page that `faultline report` writes: one HTML file, with its style, script and data inside.

The HTML, CSS and JavaScript that are named here are in tools/web/report/.

    replay.py     runs a reference string on the kernel
    stepper.py    a short string, step by step             string.html, string.js
    timeline.py   a program or a long string, over time    timeline.html, timeline.js, events.js,
                                                           panels.js
    recording.py  gathers a program's events and film      film.js
    page.py       puts the file together                   page.html, page.js

The web page of tools/web/ shares the rest:

    run.js                       the steps of a run, from tools/explain/
    stepper.html, stepper.js     moving through them
    step_view.js                 one step: story.js tells it, state.js and walk.js draw it
    picture.js, picture.css      a picture of memory; frame_cells.js draws its frames
    page.css, dom.js             the style; elements and keys
    units.js, inflate.js         numbers; packed data
"""
