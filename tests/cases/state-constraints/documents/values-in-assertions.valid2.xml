<r typed="" bytes="0a" key="0F" span="-P1Y" pause="PT2H30M" day="1999-12-31Z"/>
