<!DOCTYPE page [<!NOTATION n SYSTEM "n"><!ENTITY picture SYSTEM "picture" NDATA n>]>
<page><name/><logo file="picture"/><figure file="picture" title=""/></page>
