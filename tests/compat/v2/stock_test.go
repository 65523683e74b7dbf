package example_test

import (
	"encoding/json"
	"fmt"
	"log"

	example "github.com/cobgen/cobgen/tests/compat/v2"
)

func ExampleSortStockSlice() {
	var items []example.StockItem
	given := `[{"Part":"bolt","Price":0.25,"Bin":["A1","C4"]},{"Part":"refund","Price":-3},{"Part":"pump","Price":120.5}]`
	if err := json.Unmarshal([]byte(given), &items); err != nil {
		log.Fatal(err)
	}
	example.SortStockSlice(items)
	for _, item := range items {
		fmt.Println(item)
	}
	text, err := json.Marshal(items[1])
	fmt.Println(string(text), err)
	// Output:
	// {Part:"pump" Price:120.50 BinCount:0 Bin:[]}
	// {Part:"bolt" Price:0.25 BinCount:2 Bin:["A1" "C4"]}
	// {Part:"refund" Price:-3.00 BinCount:0 Bin:[]}
	// {"Part":"bolt","Price":0.25,"BinCount":2,"Bin":["A1","C4"]} <nil>
}
