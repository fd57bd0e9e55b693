<r xmlns:p="urn:p" p:size="1" xml:lang="de"><a p:size="big" p:name="" xml:lang="fr"/></r>
