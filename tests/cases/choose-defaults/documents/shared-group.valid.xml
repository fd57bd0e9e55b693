<doc><note/><link href="a"/></doc>
