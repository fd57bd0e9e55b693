//! Trouble with reading and writing files.

codes! {
    UNREADABLE_FILE = "unreadable-file", "A schema or a catalog cannot be read",
    "The file does not exist, is a folder, or may not be read. An href is a URI reference, relative to the \
    file that holds it and to any `xml:base`, so a `%`, `?` or `#` in a file name is written `%25`, `%3F` or \
    `%23`. An href must name a regular file, never a device or a pipe.";

    FILE_TOO_LARGE = "file-too-large", "A file is larger than the limit",
    "One file may hold 64 MiB, and all files of a schema together 128 MiB. The largest real schemas hold a \
    few MiB, so the path most likely names the wrong file.";

    INVALID_HREF = "invalid-href", "An href cannot be resolved against its base",
    "The href of an `include` or `externalRef` is resolved against the file that holds it and every \
    `xml:base` around it. That fails if one of them has a malformed host or port, or if the href is relative \
    and the base is a URI without a path, such as a URN.";

    REMOTE_HREF = "remote-href", "An href names a file on the network",
    "Nothing is ever fetched, so that a build gives the same result offline and next year. Download the \
    file, map its URI to the copy in an OASIS XML catalog, and name the catalog with `-C FILE` or in \
    `XML_CATALOG_FILES`:

```xml
<catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">
  <uri name=\"https://example.org/common.rng\" uri=\"common.rng\"/>
</catalog>
```";

    INVALID_CATALOG = "invalid-catalog", "A catalog is not an OASIS XML catalog",
    "A catalog is well-formed XML whose document element is `catalog` in the namespace \
    `urn:oasis:names:tc:entity:xmlns:xml:catalog`, and each entry has both of its attributes. The plain-text \
    catalogs of SGML are not read.";

    UNDECODABLE_BYTES = "undecodable-bytes", "A file is not text in the encoding in which it was read",
    "A byte-order mark, the byte pattern of UTF-16 or UTF-32, or an XML declaration says how a file is \
    encoded. A file with none of these is read as UTF-8, unless `-i encoding=NAME` names another encoding, \
    such as `ISO-8859-1`, `windows-1252` or `Shift_JIS`.";

    UNKNOWN_ENCODING = "unknown-encoding", "An XML declaration names an encoding that is not supported",
    "UTF-8, UTF-16, UTF-32, US-ASCII, the ISO-8859 and Windows families, KOI8 and the common Chinese, \
    Japanese and Korean encodings are supported. Correct the name, or save the file as UTF-8.";

    EMPTY_INPUT = "empty-input", "The input is empty",
    "The input holds nothing, or only white space, as a failed download or an earlier step of a pipeline \
    leaves it. An included file in the compact syntax may be empty.";

    INPUT_IS_DTD = "input-is-dtd", "The input is a DTD",
    "rng2xsd reads RELAX NG only. Convert the DTD to RELAX NG first, for example with \
    `trang schema.dtd schema.rng`.";

    UNWRITABLE_FILE = "unwritable-file", "An output file cannot be written",
    "The disk is full, the folder or the file is read-only, or a folder is in the way. Every file is first \
    written under a temporary name, and all are renamed when all are complete, so earlier output is left as \
    it was.";

    OVERWRITES_INPUT = "overwrites-input", "An output file would replace an input",
    "A file that was read, whether a schema or a catalog, is never written, also not through a link. Further \
    XSD files go beside OUTPUT and are named after their source, so choose another name or another folder.";

    OUTPUT_CLASH = "output-clash", "Two outputs have the same path",
    "The path given to `--schematron` or `--jaxb-bindings` is also that of another output, or OUTPUT is the \
    location given to `--import`. Choose another.";

    REPLACES_SHARED_FILE = "replaces-shared-file", "An output changes a file that another XSD depends on",
    "Further files are named after their source or their prefix, so two schemas that are converted into one \
    folder may both write an `xml.xsd`, each with only what it needs. The second then breaks the first.

Convert each with `--bundle`, which names the further files after OUTPUT, or let both use one existing file \
    with `--import`. If the other XSD is meant to follow the change, pass `--allow replaces-shared-file`. With \
    `--deny replaces-shared-file` nothing is written.";

    SEVERAL_FILES = "several-files", "A result of several files cannot go to one stream",
    "Each namespace and each included file needs an XSD file of its own, and standard output, a pipe or a \
    device takes only one. Name a file as OUTPUT; the others are written beside it.";

    UNENCODABLE_NAME = "unencodable-name", "The output encoding lacks a character of an XML name",
    "Text and attribute values can hold any character as a character reference, but the name of an element, \
    an attribute or a prefix cannot. Such names reach the XSD as prefixes and in annotations. Leave out \
    `-o encoding=`, or choose an encoding that has the character.";
}
