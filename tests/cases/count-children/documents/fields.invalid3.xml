<host xmlns="urn:d" xmlns:p="urn:p"><on/><limits><note/><cpu max="all"/></limits><file/><on/></host>
