<doc xmlns:q="urn:q" q:y="1"><item id="a"><name/></item><other id="b"><name/></other></doc>
