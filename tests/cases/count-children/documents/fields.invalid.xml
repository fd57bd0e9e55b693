<host xmlns="urn:d" xmlns:p="urn:p"><url href=""/><limits><note/><cpu max="all"/></limits><file/></host>
