<r xmlns:p="urn:p" p:size="1" xml:lang="fr"/>
