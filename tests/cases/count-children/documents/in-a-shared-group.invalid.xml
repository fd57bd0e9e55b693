<library><book><isbn/><page/></book></library>
