* The cheapest mix of oats, milk and beans with enough energy, protein and
* calcium. The optimum is 4 of oats, 2 of milk and 2 of beans, at a cost of 34.
NAME          diet
ROWS
 N  cost
 G  energy
 G  protein
 G  calcium
COLUMNS
    oats      cost      3              energy    2
    oats      protein   1
    milk      cost      6              energy    1
    milk      protein   2              calcium   3
    beans     cost      5              energy    1
    beans     protein   3              calcium   1
RHS
    needs     energy    12             protein   14
    needs     calcium   8
ENDATA
