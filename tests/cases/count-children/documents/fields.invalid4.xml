<host xmlns="urn:d" xmlns:p="urn:p"><p:ports p:id="1"/><limits><note/><cpu max="all"/></limits><file/><p:ports p:id="2"/></host>
