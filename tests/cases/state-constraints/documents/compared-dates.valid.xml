<term kind="past" day="1999-12-31Z"/>
