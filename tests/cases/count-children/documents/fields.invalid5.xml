<host xmlns="urn:d" xmlns:p="urn:p"><limits><note/><cpu max="all"/></limits></host>
