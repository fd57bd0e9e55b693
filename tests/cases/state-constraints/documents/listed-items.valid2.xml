<region live="on" tells=" "/>
