<region live="on" tells=" added  a.b"/>
