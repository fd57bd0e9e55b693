<doc><item id="a" lang="en"><name/></item><other id="b"><name/></other></doc>
