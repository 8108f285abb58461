"""The declarations of sdecay.h, so that tests cover each one, also those added later."""

import re

from conftest import ROOT

TEXT = re.sub(r"/\*.*?\*/", "", (ROOT / "include" / "sdecay.h").read_text(), flags=re.DOTALL)

# name: (result type, [parameter declarations])
FUNCTIONS = {
    name: (result.strip(), [] if listed == "void" else [" ".join(p.split()) for p in listed.split(",")])
    for result, name, listed in re.findall(r"^([\w ]+[ *])(sdecay_\w+)\(([^)]*)\);", TEXT, flags=re.MULTILINE)
}

# name: [field names]
STRUCTS = {
    name: re.findall(r"(\w+)(?:\[\w+\])*;", body)
    for body, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", TEXT, flags=re.DOTALL)
}

CONSTANTS = {name: int(value) for name, value in re.findall(r"(SDECAY_\w+)(?: =)? (\d+)", TEXT)}
