"""xsdata_runner FOLDER DOCUMENT...: reads each document into the folder's package `model`, and writes it there."""

import importlib
import sys
import warnings
from pathlib import Path

from xsdata.formats.dataclass.parsers import XmlParser
from xsdata.formats.dataclass.serializers import XmlSerializer


def main() -> None:
    folder, *documents = map(Path, sys.argv[1:])
    sys.path.insert(0, str(folder))
    importlib.import_module("model")
    warnings.simplefilter("ignore")
    parser, serializer = XmlParser(), XmlSerializer()
    for document in documents:
        try:
            (folder / document.name).write_text(serializer.render(parser.parse(str(document))), encoding="utf-8")
        except Exception as error:  # whatever the generated code raises, the document is lost
            print(f"{document.name}: {error}")


if __name__ == "__main__":
    main()
