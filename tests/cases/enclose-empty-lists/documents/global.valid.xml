<r xmlns:p="urn:p" p:class=""/>
