<job><every>P1D</every><name/></job>
