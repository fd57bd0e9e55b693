<host xmlns="urn:d" xmlns:p="urn:p"><limits><note/><cpu max="all"/></limits><file/><limits><note/><cpu max="all"/></limits></host>
