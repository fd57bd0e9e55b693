<library><book><isbn/><year>2001</year><title>a</title><page/></book><book><isbn/><title>a</title></book><film><tag/><title>a</title></film></library>
