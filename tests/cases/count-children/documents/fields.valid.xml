<host xmlns="urn:d" xmlns:p="urn:p"><size/><tag/><on> </on><limits><note/><cpu max="all"/></limits><p:ports p:id="1"/><file/><tag/></host>
