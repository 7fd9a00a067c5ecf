<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-2.xsd">
 <Description>
  <MeasurementUnit>pixel</MeasurementUnit>
  <sourceImageInformation>
   <fileName>box.pdf</fileName>
  </sourceImageInformation>
  <Processing ID="Processing_1">
   <processingStepSettings>lang=eng recipe=grey=luma|scale=1|otsu|weight=4</processingStepSettings>
   <processingSoftware>
    <softwareName>Inkwise</softwareName>
    <softwareVersion>1.0.0</softwareVersion>
   </processingSoftware>
  </Processing>
 </Description>
 <Layout>
  <Page ID="Page_1" PHYSICAL_IMG_NR="1" WIDTH="560" HEIGHT="192">
   <PrintSpace ID="PrintSpace_1" HPOS="0" VPOS="0" WIDTH="560" HEIGHT="192">
    <TextBlock ID="TextBlock_2" HPOS="47" VPOS="52" WIDTH="356" HEIGHT="29">
     <TextLine ID="TextLine_3" HPOS="47" VPOS="52" WIDTH="356" HEIGHT="29">
      <String ID="String_4" HPOS="47" VPOS="54" WIDTH="58" HEIGHT="21" CONTENT="Mills" WC="0.96" />
      <SP />
      <String ID="String_5" HPOS="114" VPOS="55" WIDTH="50" HEIGHT="20" CONTENT="Into" WC="0.96" />
      <SP />
      <String ID="String_6" HPOS="171" VPOS="55" WIDTH="78" HEIGHT="20" CONTENT="wrote" WC="0.96" />
      <SP />
      <String ID="String_7" HPOS="257" VPOS="52" WIDTH="81" HEIGHT="29" CONTENT="heavy" WC="0.97" />
      <SP />
      <String ID="String_8" HPOS="344" VPOS="54" WIDTH="59" HEIGHT="27" CONTENT="kept" WC="0.97" />
     </TextLine>
    </TextBlock>
    <TextBlock ID="TextBlock_9" HPOS="48" VPOS="105" WIDTH="327" HEIGHT="22">
     <TextLine ID="TextLine_10" HPOS="48" VPOS="105" WIDTH="327" HEIGHT="22">
      <String ID="String_11" HPOS="48" VPOS="105" WIDTH="78" HEIGHT="22" CONTENT="Farms" WC="0.97" />
      <SP />
      <String ID="String_12" HPOS="135" VPOS="105" WIDTH="79" HEIGHT="22" CONTENT="under" WC="0.96" />
      <SP />
      <String ID="String_13" HPOS="220" VPOS="106" WIDTH="78" HEIGHT="21" CONTENT="wrote" WC="0.96" />
      <SP />
      <String ID="String_14" HPOS="307" VPOS="105" WIDTH="68" HEIGHT="21" CONTENT="book" WC="0.97" />
     </TextLine>
    </TextBlock>
   </PrintSpace>
  </Page>
 </Layout>
</alto>
