<r xmlns:p="urn:p" p:size="big"/>
