<region live="on" tells="added axb"/>
