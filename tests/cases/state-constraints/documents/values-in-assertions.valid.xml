<r typed="" bytes="" key="" span="PT2H30M" pause="PT150M" day="1999-12-31Z"/>
