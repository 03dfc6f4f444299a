"""Exercises as short-answer questions: GIFT for Moodle, and QTI 1.2 for Canvas.

docs/quizzes.md names the source files of each system that these follow.
"""

from __future__ import annotations

import hashlib
import html
import io
import re
import zipfile
from collections.abc import Sequence
from xml.etree.ElementTree import Element, indent, tostring

from course.quiz.exercise import Exercise, Sheet
from launcher.output import render

QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
MANIFEST = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"


def question(exercise: Exercise) -> str:
    """In HTML. It has no <table>, which would make Moodle take a .gift file for a web page."""
    request = (f"Work it out on paper. Then type only this, with spaces between: "
               f"{exercise.typed.wanted}.")
    return "".join(f"<p>{html.escape(each, quote=False)}</p>" if isinstance(each, str) else
                   f"<pre>{render.grid(each, 'text')}</pre>" for each in [*exercise.asked, request])


def right_answers(exercise: Exercise) -> list[str]:
    """Both systems compare the whole text, and a student may well type commas."""
    return list(dict.fromkeys(gap.join(exercise.typed.words) for gap in (" ", ", ", ",")))


# ---- GIFT ----

def gift_escape(text: str) -> str:
    return re.sub(r"[\\#=~{}:]", r"\\\g<0>", text).replace("\n", r"\n")


def as_gift(sheets: Sequence[Sheet], title: str) -> bytes:
    """Moodle reads a question's name as HTML too. A blank line ends a question."""
    questions = (f"::{gift_escape(html.escape(sheet.title(), quote=False))}::"
                 f"[html]{gift_escape(question(sheet.exercise))}"
                 f"{{{' '.join(f'={each}' for each in right_answers(sheet.exercise))}}}\n"
                 for sheet in sheets)
    category = re.sub(r"[^\w .-]", "_", title)  # where Moodle undoes no escapes
    return "\n".join([f"$CATEGORY: {category}\n", *questions]).encode()


# ---- QTI ----

def node(tag: str, *content: Element | str, **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.text = "".join(each for each in content if isinstance(each, str))
    element.extend(each for each in content if not isinstance(each, str))
    return element


def metadata(**fields: str) -> Element:
    return node("qtimetadata", *(
        node("qtimetadatafield", node("fieldlabel", label), node("fieldentry", entry))
        for label, entry in fields.items()))


def item(sheet: Sheet, ident: str) -> Element:
    text = node("mattext", f"<div>{question(sheet.exercise)}</div>", texttype="text/html")
    box = node("render_fib", node("response_label", ident="answer1", rshuffle="No"))
    score = node("decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    right = (node("varequal", each, respident="response1")
             for each in right_answers(sheet.exercise))
    return node(
        "item",
        node("itemmetadata", metadata(question_type="short_answer_question", points_possible="1")),
        node("presentation", node("material", text),
             node("response_str", box, ident="response1", rcardinality="Single")),
        node("resprocessing", node("outcomes", score),
             node("respcondition", node("conditionvar", *right),
                  node("setvar", "100", action="Set", varname="SCORE"), **{"continue": "No"})),
        ident=f"{ident}_{sheet.number}", title=sheet.title())


def as_qti(sheets: Sequence[Sheet], title: str) -> bytes:
    """One quiz with one group, from which Canvas gives each student one question."""
    # Canvas takes two imports with the same identifier for the same quiz.
    ident = "faultline_" + hashlib.sha256(as_gift(sheets, title)).hexdigest()[:20]
    pick_one = node("selection", node("selection_number", "1"),
                    node("selection_extension", node("points_per_item", "1")))
    group = node("section", node("selection_ordering", pick_one),
                 *(item(sheet, ident) for sheet in sheets), ident=f"{ident}_group", title=title)
    quiz = node("assessment", metadata(cc_maxattempts="1"),
                node("section", group, ident="root_section"), ident=ident, title=title)
    path = f"{ident}/{ident}.xml"
    resource = node("resource", node("file", href=path), identifier=ident, type="imsqti_xmlv1p2")
    about = node("metadata", node("schema", "IMS Content"), node("schemaversion", "1.1.3"))
    files = {"imsmanifest.xml": node("manifest", about, node("organizations"),
                                     node("resources", resource), identifier=f"{ident}_manifest",
                                     xmlns=MANIFEST),
             path: node("questestinterop", quiz, xmlns=QTI)}
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, root in files.items():
            indent(root)
            archive.writestr(zipfile.ZipInfo(name), tostring(root, "UTF-8", xml_declaration=True),
                             zipfile.ZIP_DEFLATED)
    return data.getvalue()
